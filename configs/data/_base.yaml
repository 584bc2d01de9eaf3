_target_: shyre.datasets.Data
train: null          # a file or a data set's name, in place of this one's training hypergraph
query: null          # likewise for the query
budget: null         # the paper's budget, which experiment=paper uses
label_fraction: 1.0  # the share of the training hyperedges to keep
multiplicity: false  # edges say how many distinct hyperedges they lie in
repeats: false       # edges count every occurrence, and hyperedges get counts
published: {}        # the paper's Jaccard x 100, by method
