"""Serving the app: the launcher, the gate in front of Streamlit, sign-in, and the pages that share links open."""
