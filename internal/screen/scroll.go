package screen

// FirstVisible is where a list of that length starts, if it is scrolled to keep the selected entry in the middle of so many rows.
func FirstVisible(selected, length, rows int) int { return max(0, min(selected-rows/2, length-rows)) }
