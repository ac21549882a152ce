"""What only a server needs: workers, scheduling, the direct socket and start-up."""
