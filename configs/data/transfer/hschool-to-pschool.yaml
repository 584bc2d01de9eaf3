defaults: [/data/hschool@_here_, _self_]
name: hschool-to-pschool
query: pschool
