"""Speed and memory, measured against baselines in the same run. Start with: python -m benchmarks"""

import main

main.prepare_process()
