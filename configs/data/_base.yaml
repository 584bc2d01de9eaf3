_target_: shyre.datasets.Data
train: null          # a file or a data set's name, in place of this one's training hypergraph
query: null          # likewise for the query
budget: null         # the paper's budget, which experiment=paper uses
label_fraction: 1.0  # the share of the training hyperedges to keep
multiplicity: false  # edges say how many distinct hyperedges they lie in
repeats: false       # edges count every occurrence, and hyperedges get counts
missing: 0.0         # the probability that each edge of the query graph is dropped
"false": 0.0         # random pairs that are added to it, as a share of its edges
published: {}        # the paper's Jaccard x 100, by method
