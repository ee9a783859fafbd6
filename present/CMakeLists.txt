marklab_layer(present PUBLIC marklab_io)
