defaults: [/data/email-Eu@_here_, _self_]
name: email-Eu-1d
period: 1d
