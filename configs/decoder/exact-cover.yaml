_target_: shyre.decoding.ExactCoverDecoder
rounds: 16
temper: 0.85
trust: 0.5
effort: 24
