bluray-transport libx264
# version 1
cin_pix_fmt=yuv420p
preset=fast
crf=20
