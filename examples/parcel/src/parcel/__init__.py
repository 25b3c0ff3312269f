"""Prices parcels and prints their labels."""
