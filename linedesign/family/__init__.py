"""The product family seen as one product: merged graph, block circuits, reductions and station windows."""
