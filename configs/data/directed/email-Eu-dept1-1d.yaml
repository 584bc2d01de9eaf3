defaults: [/data/email-Eu-dept1@_here_, _self_]
name: email-Eu-dept1-1d
period: 1d
weights: repeats
