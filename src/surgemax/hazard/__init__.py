"""What the answer adds to the surge: still water, missed storms, and a rising sea."""
