defaults: [/data/email-Enron@_here_, _self_]
name: email-Enron-7d
period: 7d
