"""What `Saturation` and `State` share: lazy attributes, and running a formula on either back end."""
