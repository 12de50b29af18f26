"""Our primal-dual interior-point method and its linear algebra."""
