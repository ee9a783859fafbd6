marklab_layer(inference PUBLIC marklab_simulate PRIVATE Boost::boost)
