"""What follows the verdict. Each takes a series as it comes, with dates, seasons and gaps."""
