"""Reading a class list, however a teacher or a platform has saved it."""
