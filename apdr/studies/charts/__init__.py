"""A study's figure: `choice.py` says what it shows, and Plotly or pgfplots draws that."""
