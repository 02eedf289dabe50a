"""Tables of block maxima and dated series of any quantity, read with the gauge reader's parts."""
