defaults: [/data/enron@_here_, _self_]
name: enron-to-email-Eu
query: email-Eu
