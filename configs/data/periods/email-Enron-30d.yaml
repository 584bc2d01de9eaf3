defaults: [/data/email-Enron@_here_, _self_]
name: email-Enron-30d
period: 30d
