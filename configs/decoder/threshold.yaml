_target_: shyre.decoding.ThresholdDecoder
threshold: 0.5
