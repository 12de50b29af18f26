from qqtui.knowledge.measures.evaluation import evaluate


def measure(f, key):
    return evaluate(f, key).value
