"""The appliances: their energy, their demand, and how to need less."""
