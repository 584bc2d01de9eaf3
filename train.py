"""Train and score a reconstruction: python train.py model=motif data=enron"""

from shyre.run import main

if __name__ == "__main__":
    main()
