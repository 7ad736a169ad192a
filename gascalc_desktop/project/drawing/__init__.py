"""What a network and a flowsheet share: rows with places, and the edits of a drawing."""
