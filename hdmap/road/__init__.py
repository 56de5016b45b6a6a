"""Traffic logs: reading one, and what a policy costs on its arrivals."""
