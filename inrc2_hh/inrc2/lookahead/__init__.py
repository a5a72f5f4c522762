"""What a week's search assumes about the weeks that it cannot see."""
