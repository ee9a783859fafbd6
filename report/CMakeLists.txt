marklab_layer(report PUBLIC marklab_studies)
