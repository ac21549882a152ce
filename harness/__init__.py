"""What the tests, the benchmarks and the demo recorder share to start the app and drive it."""
