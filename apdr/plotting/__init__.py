"""What the figures of runs and of studies share: colours, axes, Plotly traces and TeX."""
