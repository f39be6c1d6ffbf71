"""Three judges that share no arithmetic and no special function."""
