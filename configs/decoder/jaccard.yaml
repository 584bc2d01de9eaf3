_target_: shyre.decoding.JaccardDecoder
rounds: 16
temper: 0.85
trust: 0.5
