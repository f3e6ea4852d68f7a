import { jsonOf } from '../http/failures.js';
import { ProviderError } from '../http/request.js';
import { listOf, member, parseJson, textOf } from '../json-values.js';
import { addressOf, degrees } from '../providers/gateway.js';
import { nearbyCategory } from './nearby-categories.js';
import { nearbyVenue, type NearbyGateway } from './nearby-gateway.js';

export const yelpNearby: NearbyGateway = {
  name: 'Yelp',
  attribution: 'Yelp',
  maxRadius: 40_000,
  maxLimit: 50,
  request: (query, { url, key }) => ({
    url: addressOf(url, '/v3/businesses/search', {
      longitude: degrees(query.point[0]),
      latitude: degrees(query.point[1]),
      radius: String(query.radius),
      limit: String(query.limit),
      sort_by: query.ranking === 'distance' ? 'distance' : 'review_count',
    }),
    version: 'yelp-nearby:1',
    secretHeaders: { authorization: `Bearer ${key}` },
    explain: ({ status, text }) =>
      member(parseJson(text), 'error', 'code') === 'ACCESS_LIMIT_REACHED'
        ? new ProviderError("the day's quota is spent; it returns at midnight UTC", { status, code: 'LIMIT_EXCEEDED' })
        : undefined,
    read(reply) {
      const businesses = member(jsonOf(reply), 'businesses');
      if (!Array.isArray(businesses))
        throw new ProviderError("its reply has no businesses, so this may not be Yelp's API");
      return businesses.flatMap((business) => {
        if (member(business, 'is_closed') === true) return [];
        const categories = listOf(member(business, 'categories'));
        const found = {
          id: member(business, 'id'),
          name: member(business, 'name'),
          longitude: member(business, 'coordinates', 'longitude'),
          latitude: member(business, 'coordinates', 'latitude'),
          providerCategory: member(categories[0], 'title'),
        };
        const names = categories.flatMap((one) => [member(one, 'alias'), member(one, 'title')].map(textOf));
        return nearbyVenue(query, found, nearbyCategory(names));
      });
    },
  }),
};
