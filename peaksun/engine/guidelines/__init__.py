"""The published guidelines, each behind one interface."""
