ALTER TABLE "places" ADD COLUMN "search_name" text;--> statement-breakpoint
ALTER TABLE "venues" ADD COLUMN "search_name" text;--> statement-breakpoint
ALTER TABLE "clusters" ADD COLUMN "search_name" text;--> statement-breakpoint
CREATE INDEX "places_search_words" ON "places" USING gin (array_to_tsvector(string_to_array("search_name", ' ')));--> statement-breakpoint
CREATE INDEX "venues_search_start" ON "venues" USING btree ("dataset_id",(left("search_name", 60) collate "C"),"number");--> statement-breakpoint
CREATE INDEX "venues_search_words" ON "venues" USING gin (array_to_tsvector(string_to_array("search_name", ' ')));--> statement-breakpoint
CREATE INDEX "venues_id" ON "venues" USING hash ("id");--> statement-breakpoint
CREATE INDEX "clusters_search_words" ON "clusters" USING gin (array_to_tsvector(string_to_array("search_name", ' ')));