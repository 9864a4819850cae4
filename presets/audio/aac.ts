mpegts aac
# version 1
# No bit rate: the encoder then gives each channel its share.
