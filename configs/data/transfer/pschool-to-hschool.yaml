defaults: [/data/pschool@_here_, _self_]
name: pschool-to-hschool
query: hschool
