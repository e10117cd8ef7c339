"""The screens. Each declares its keys once, and the footer, help and palette follow."""
