"""Infinite strips and the plane, and the local terms of ln Z that they define."""
