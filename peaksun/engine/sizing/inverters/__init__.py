"""What the strings plug into: a charge controller or a PV inverter."""
