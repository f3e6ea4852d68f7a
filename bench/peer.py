"""GeoSubClu with NumPy and scikit-learn: the peer that bench/analysis.ts measures against.

peer.py FILE W,S,E,N GRID OUT.geojson   summarizes a singles matrix
peer.py FILE W,S,E,N GRID               prints the clusters found, and the least milliseconds spent in DBSCAN
"""
import csv
import itertools
import json
import sys
import time

import numpy as np
from scipy.spatial import ConvexHull, QhullError
from sklearn.cluster import DBSCAN

path, box, side = sys.argv[1], [float(edge) for edge in sys.argv[2].split(",")], int(sys.argv[3])
west, south, east, north = box
with open(path) as file:
    names = next(csv.reader(file))[7:]
table = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(3, 7 + len(names)))
category = table[:, 4:].argmax(axis=1)
row = ((north - table[:, 2]) / (north - south) * side).astype(int)
cell = row * side + ((table[:, 3] - west) / (east - west) * side).astype(int)

count = side * side
parallels = np.radians(np.linspace(north, south, side + 1))
area = np.repeat(6371.0088**2 * np.radians((east - west) / side) * -np.diff(np.sin(parallels)), side)
frequency = np.zeros((count, len(names)))
np.add.at(frequency, (cell, category), 1)
density = frequency / area[:, None]
spread = np.ptp(density, axis=0)
z = (density - density.min(axis=0)) / np.where(spread > 0, spread, 1)
centres = np.column_stack(np.divmod(np.arange(count), side)) / (side - 1)
eps = np.sqrt(2) / side


def geosubclu():
    spent = 0.0

    def cluster(members, groups):
        nonlocal spent
        mean = density[:, members].mean(axis=0).prod()
        deviation = np.sqrt(((density[:, members].prod(axis=1) - mean) ** 2).mean())
        minpts = int(np.floor(mean - 1.96 * deviation / side))
        found = []
        for cells in groups if minpts >= 1 else []:
            points = np.hstack([centres[cells], z[np.ix_(cells, members)]])
            start = time.perf_counter()
            labels = DBSCAN(eps=eps, min_samples=minpts).fit_predict(points)
            spent += time.perf_counter() - start
            parts = (cells[labels == label] for label in range(labels.max() + 1))
            found += [part for part in parts if len(part) >= max(2, minpts)]
        return found

    level = {(k,): cluster([k], [np.flatnonzero(z[:, k] > 0)]) for k in range(len(names))}
    result = []
    for size in range(2, 7):
        level = {members: clusters for members, clusters in level.items() if clusters}
        result += [(members, cells) for members, clusters in level.items() for cells in clusters]
        sets = itertools.combinations(sorted({k for members in level for k in members}), size) if size <= 5 else []
        allowed = [s for s in sets if all(subset in level for subset in itertools.combinations(s, size - 1))]
        level = {s: cluster(list(s), level[s[1:]]) for s in allowed}
    return result, spent


def feature(members, cells):
    venues = table[np.isin(cell, cells) & np.isin(category, members)][:, [1, 0]]
    try:
        ring = venues[ConvexHull(venues).vertices]
    except QhullError:
        corners = (np.column_stack(np.divmod(cells, side))[:, None] + [[0, 0], [0, 1], [1, 0], [1, 1]]).reshape(-1, 2)
        points = [west, north] + corners[:, ::-1] * [east - west, south - north] / side
        ring = points[ConvexHull(points).vertices]
    weights = z[np.ix_(cells, members)]
    squared = ((centres[cells][:, None] - centres[cells]) ** 2).sum(axis=2)
    properties = {
        "categories": [names[k] for k in members],
        "cells": (cells + 1).tolist(),
        "venueCount": len(venues),
        "surface": len(cells) / count,
        "density": len(venues) / area[cells].sum(),
        "heterogeneity": len(members) / len(names),
        "sse": ((weights @ weights.T) * squared).sum() / (2 * len(cells)),
    }
    geometry = {"type": "Polygon", "coordinates": [np.vstack([ring, ring[:1]]).tolist()]}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


if len(sys.argv) > 4:
    with open(sys.argv[4], "w") as file:
        json.dump({"type": "FeatureCollection", "features": [feature(*found) for found in geosubclu()[0]]}, file)
else:
    runs = [geosubclu() for _ in range(9)]
    print(json.dumps({"clusters": len(runs[0][0]), "milliseconds": 1000 * min(spent for _, spent in runs)}))
