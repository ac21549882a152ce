"""The parts of the pages, built with Streamlit."""
