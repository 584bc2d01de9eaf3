_target_: shyre.datasets.datamodule.HypergraphDataModule
train: null          # a file or a data set's name, in place of this one's training hypergraph;
                     # others is what the general model learns from, less the query's family
query: null          # likewise for the query
budget: null         # the paper's budget, which experiment=paper uses
label_fraction: 1.0  # the share of the training hyperedges to keep
projection: null     # star, biclique or line for directed groups; by default clique
weights: null        # what edges carry: multiplicity, repeats or fractional
multiplicity: false  # another spelling of weights=multiplicity
repeats: false       # and of weights=repeats
node_counts: false   # nodes say how many hyperedges they are in
missing: 0.0         # the probability that each edge of the query graph is dropped
"false": 0.0         # random pairs that are added to it, as a share of its edges
period: null         # a length such as 7d, or exact: edges have times, and (period, group) is scored
events: 30000        # with a period, the log's first events are used, and their earlier half trains
inputs: {}           # the files of further observations, by their keyword in `fit`
query_inputs: {}     # those that are other files for the query
known: 0             # hyperedges of the query that a method is told, and is not scored on
family: null         # the sets of a family are held out together; by default each is its own
published: {}        # the paper's Jaccard x 100, by method
