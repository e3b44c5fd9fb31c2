"""What a user asks for, start to end. Both fronts call these."""
