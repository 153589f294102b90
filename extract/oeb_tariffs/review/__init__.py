"""What a reviewer adds to a reading: corrections, decisions that carry forward, and a sign-off."""
