"""The methods behind `modularity.proof`, each of which works on one connected component."""
