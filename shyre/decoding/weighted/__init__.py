"""Making a reconstruction agree with the weights of the edges."""
