"""The canvas: its JavaScript, and the Python that answers it. Nothing here imports Streamlit."""
