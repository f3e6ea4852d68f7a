/** Tags by category. `key=*` takes the values that no other entry names. */
const TAGS: Record<string, Record<string, string>> = {
  'Arts & Entertainment': {
    Museum: 'tourism=museum,gallery',
    'Theatre & Cinema': 'amenity=theatre,cinema,arts_centre,music_venue',
    Attraction: 'tourism=attraction,artwork,zoo,aquarium,theme_park',
    Stadium: 'leisure=stadium',
    'Games & Gambling': 'amenity=casino,gambling leisure=adult_gaming_centre,amusement_arcade,bowling_alley',
  },
  'College & University': { University: 'amenity=university,college office=educational_institution' },
  Event: { 'Event Venue': 'amenity=events_venue,conference_centre,exhibition_centre' },
  Food: {
    Restaurant: 'amenity=restaurant,food_court',
    'Fast Food': 'amenity=fast_food',
    Café: 'amenity=cafe,ice_cream',
    Bakery: 'shop=bakery,pastry,confectionery',
  },
  'Nightlife Spot': { Bar: 'amenity=bar,pub,biergarten', Nightclub: 'amenity=nightclub,stripclub leisure=dance' },
  'Outdoors & Recreation': {
    Park: 'leisure=park,garden,nature_reserve,playground,recreation_ground,dog_park tourism=viewpoint',
    Sports: 'leisure=pitch,track,sports_centre,swimming_pool,golf_course,fitness_centre,fitness_station amenity=dojo',
  },
  'Professional & Other Places': {
    Office: 'office=*',
    School: 'amenity=school,kindergarten,childcare,language_school,dancing_school',
    Health: 'amenity=hospital,clinic,doctors,dentist,veterinary',
    Government: 'amenity=townhall,police,fire_station,courthouse,embassy,prison,post_office office=government',
    Community: 'amenity=place_of_worship,community_centre,social_facility,library',
  },
  'Shop & Service': {
    Grocery: 'shop=supermarket,convenience,butcher,greengrocer,deli,food,seafood,alcohol amenity=marketplace',
    Fashion: 'shop=clothes,shoes,jewelry,bag,boutique',
    Pharmacy: 'amenity=pharmacy shop=chemist',
    Finance: 'amenity=bank,atm,bureau_de_change,payment_centre shop=money_lender',
    Automotive: 'amenity=fuel,car_wash shop=car,car_repair,car_parts,tyres,motorcycle',
    'Other Shop': 'shop=*',
  },
  'Travel & Transport': {
    Hotel: 'tourism=hotel,hostel,guest_house,motel,apartment',
    Transport: 'amenity=bus_station,ferry_terminal,taxi,parking,car_rental,bicycle_rental',
  },
};

const CATEGORY_OF_TAG = new Map<string, readonly string[]>();
for (const [top, children] of Object.entries(TAGS)) {
  for (const [child, tags] of Object.entries(children)) {
    for (const [key, values] of tags.split(' ').map((tag) => tag.split('='))) {
      for (const value of values.split(',')) CATEGORY_OF_TAG.set(`${key}=${value}`, [top, child]);
    }
  }
}

/** In order of precedence. */
export const OSM_KEYS = ['amenity', 'shop', 'tourism', 'leisure', 'office'];

/** Null for what is no venue, such as a bench. */
export function osmCategory(tags: Readonly<Record<string, string | undefined>>): readonly string[] | null {
  for (const key of OSM_KEYS) {
    const category = tags[key] && (CATEGORY_OF_TAG.get(`${key}=${tags[key]}`) ?? CATEGORY_OF_TAG.get(`${key}=*`));
    if (category) return category;
  }
  return null;
}
