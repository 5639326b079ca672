"""The text formats of the scheduling literature: FJSPLIB, OR-Library and Taillard."""
