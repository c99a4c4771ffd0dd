"""Turns profile files into profiles, and names the file and key of any mistake."""
