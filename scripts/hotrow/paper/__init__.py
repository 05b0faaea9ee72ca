"""The TXSQL paper's figures: published, measured and simulated, side by side."""
