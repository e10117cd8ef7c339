"""The live path: jobs on IBM's devices, through qiskit-ibm-runtime."""
