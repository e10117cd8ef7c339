"""What users pass in, checked and turned into plain values and matrices."""
