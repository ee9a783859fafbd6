marklab_layer(operations PUBLIC marklab_report)
