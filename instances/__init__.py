"""The example instances, installed as `lrp_aaa.examples`."""
