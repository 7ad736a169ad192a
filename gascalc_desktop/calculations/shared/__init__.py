"""Fields that many calculations have, and how they become a gas and its surroundings."""
