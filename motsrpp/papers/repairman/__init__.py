"""What the methods of Dewilde et al. and Ren et al. share."""
