"""The temperature at which the specific heat is largest (docs/methods/certification.md)."""
