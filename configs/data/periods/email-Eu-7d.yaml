defaults: [/data/email-Eu@_here_, _self_]
name: email-Eu-7d
period: 7d
