"""Controls, a pure function and charts, declared once for the static book and for live kernels."""
