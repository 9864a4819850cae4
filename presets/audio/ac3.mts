bluray-transport ac3
# version 1
