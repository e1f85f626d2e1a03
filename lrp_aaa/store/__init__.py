"""A run in HDF5: the layout, its writer and its reader."""
