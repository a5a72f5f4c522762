"""What is to be searched, and how each kind of problem is laid out in the state's arrays."""
