"""What the pages of a network and of a flowsheet share."""
