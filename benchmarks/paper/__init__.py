"""The evaluation of Zhang, Bonifati et al., arXiv 2203.08606, for both builders of the index."""
